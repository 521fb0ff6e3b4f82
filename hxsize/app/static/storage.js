// The browser's storage, which may be full or turned off.

export function stored(storage, key) {
  try { return JSON.parse(storage.getItem(key)); } catch { return null; }
}

export function store(storage, key, value) {
  try { storage.setItem(key, JSON.stringify(value)); return true; } catch { return false; }
}

"""Which of PubChem's synonyms can be trusted. It also lists polymers, mixtures and products under a pure substance."""

import re

# Those that the trade uses for just that substance.
VOUCHED = frozenset(
    [
        "aniline",
        "butanone",
        "cetane",
        "chloroform",
        "dcm",
        "dmf",
        "dmso",
        "ethyl alcohol",
        "furfural",
        "glycerin",
        "glycerine",
        "hexylbenzene",
        "isobutanol",
        "isobutylene",
        "isooctane",
        "isopropyl alcohol",
        "2-propanol",
        "mek",
        "methyl alcohol",
        "methyl ethyl ketone",
        "methylene chloride",
        "mibk",
        "mtbe",
        "n-butanol",
        "n-propanol",
        "perchloroethylene",
        "propylene glycol",
        "ethylene oxide",
        "tetralin",
        "thf",
        "ipa",
        "deg",
        "teg",
    ]
)
_SOMETHING_ELSE = {
    "a polymer": r"^poly|polymer|trimer|resin|^(peg|pvc|pvdf|pdms|pams|kynar|bakelite|plexiglas|styropor|styron"
    r"|silastic|carbomere?|eudragit|hostalit|alkathene|dimethicones)\b",
    "a mixture": r"(ane|ene|ol|ide|ate|ine|acid|ester|yde|diesel)s$|\b(oils?|spirits?|petroleum|benzine?|ligroin"
    r"|blends?|fraction|tar|wax|solvent|vinegar)\b|^(bottled|welding|sour|sewer) gas|^skellysolve",
    "a product": r"^(dowfrost|solargard|glysanin|slyterm|general lube|diluent|bowl cleaner|mothballs)",
    "another substance": r"^((atomic|elemental|colloidal|sublimed|flour|flowers of) )?sul(f|ph)ur( (atom|vapor))?$"
    r"|^(dry ice|wood|schwefel|soufre)$",
}


def meaning_of(word: str, substance: str) -> str | None:
    """What a synonym really names, if that is not the substance under which it is listed."""
    if re.fullmatch(r"[\d,-]*(di|tri|tetra)(chloro|bromo|fluoro)m?ethylene", word) and substance.endswith("ane"):
        return "another substance"
    return next((kind for kind, pattern in _SOMETHING_ELSE.items() if re.search(pattern, word)), None)

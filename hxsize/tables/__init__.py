"""Tables as people save them: CSV, TSV and workbooks. Nothing here knows what a column means."""

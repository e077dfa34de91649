"""Tables, zips and question banks in and out; no mathematics."""

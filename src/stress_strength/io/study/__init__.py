"""Read a study file: check its keys, list its cases, and build the procedure of each."""

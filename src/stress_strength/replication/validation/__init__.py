"""The tables of the library's own simulation studies, whose designs are in config/studies/."""

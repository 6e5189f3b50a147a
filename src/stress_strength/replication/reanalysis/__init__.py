"""The tables and figures under extended/: both documents' examples, by the library's methods."""

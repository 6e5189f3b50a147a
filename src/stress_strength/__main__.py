"""`python -m stress_strength` is the command `stress-strength`."""

from stress_strength.cli.main import main

main()

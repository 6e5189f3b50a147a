"""What all copula families share: the base classes, rotation and the numerical defaults."""

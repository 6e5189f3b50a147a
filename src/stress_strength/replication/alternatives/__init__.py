"""Both works rebuilt under other copulas, and those rebuilds set beside Clayton's."""

"""The evidence for K1 to K6, as tables. Only this part of the replay reads printed numbers."""

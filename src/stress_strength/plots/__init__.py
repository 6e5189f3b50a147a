"""Drawing: functions of arrays and callables that make, or draw on, Matplotlib figures."""

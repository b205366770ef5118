"""One plan in the making: its lists, the journal of a move, its times and its genes."""

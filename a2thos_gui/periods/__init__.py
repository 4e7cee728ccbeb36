"""Time frames: the days, weeks, months, quarters and years that figures are stated for."""

"""A lap joint that breaks in an impact: pulled at a speed, or between Hopkinson bars."""

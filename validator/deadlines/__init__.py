"""What falls due: the steps that rule files declare, gathered into one agenda and written out."""

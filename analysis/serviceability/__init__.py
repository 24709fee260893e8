"""Where deflection and sway are measured, from what, and over which length."""

"""Source's model and world shading, evaluated in numpy with nothing taken from the compiler."""

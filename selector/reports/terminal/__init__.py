"""Results on a terminal. renderer.py lays out the text; each other module says what to show of its namesake in results/."""

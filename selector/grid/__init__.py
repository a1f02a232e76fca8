"""The compressive strength of every member in every shape. builder.py makes the grid."""

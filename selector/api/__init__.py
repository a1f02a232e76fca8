"""The public functions. `selector/__init__.py` names them."""

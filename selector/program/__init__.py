"""The problem: each piece's options, the PuLP program over them, and the verifier of an answer."""

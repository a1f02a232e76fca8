"""How each analysis program writes its tables. All give an `Analysis`."""

"""What the user asks for. Each rule is declared once, as a flag, a keyword and a settings key."""

"""From a table to rows: what each of its columns and remarks means, and what is left unread."""

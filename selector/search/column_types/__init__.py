"""The search under a limit on column types: a p-median problem, in which types are sites and stacks are customers."""

"""The photolysis table: how it is made with TUV-x, and how it compares with it."""

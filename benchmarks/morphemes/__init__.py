"""How well words and pairs are split, and how many missing pairs are found."""

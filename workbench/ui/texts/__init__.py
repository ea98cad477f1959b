"""The Texts page: parallel text, its word links, and the dictionary drawn from them."""

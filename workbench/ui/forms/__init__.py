"""The Forms page: tables with holes, and guesses to fill them."""

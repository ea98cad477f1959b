"""The Drafts tab of the Texts page."""

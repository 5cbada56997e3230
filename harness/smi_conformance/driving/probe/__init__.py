"""Drafting a profile from what a server has."""

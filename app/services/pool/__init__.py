"""Suppliers, customers, distances, offers and orders, alone or imported."""

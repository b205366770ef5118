"""The stated distances from suppliers to customers, and between suppliers."""

"""Formulas over exact fractions: their bounds, and how a comparison of them becomes a diagram."""

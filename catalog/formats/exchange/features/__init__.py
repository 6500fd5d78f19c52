"""Feature models. Each format is read to a `FeatureModel`, which `product` turns into characteristics and rules."""

"""From a rich model to one in which a variant takes one class of each characteristic, and back."""

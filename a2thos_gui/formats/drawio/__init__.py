"""draw.io diagrams. A shape is a part, and an arrow points from a part to what it needs.

`pages` unpacks a file into `cells`. `page` reads each as a person would: `shapes` finds frames, cards and captions,
and `attaching` what loose `lines` touch. `reader` names the result and accounts for what is left.
"""

"""From the regions of a joint to a network of conductances on a grid."""

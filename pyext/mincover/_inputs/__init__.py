"""From whatever the user has to the contents of a graph: a file for each kind of input, which `convert` orders."""

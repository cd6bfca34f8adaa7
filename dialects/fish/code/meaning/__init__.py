"""What fish code means, in the tree that all shells share.

Every variable of fish's is a list, and its functions print what other shells would need a process to take in. So the
whole program is gone through, again and again until nothing new is learnt about what each variable and function may
hold. The last round then writes a list as a string wherever it can, and has each function append to a variable.
"""

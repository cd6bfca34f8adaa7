"""What the dialects' stand-ins share.

A stand-in is ptrans's own version of a function that a prompt gets from a framework, from git or from the shell's
library. It is written in the source dialect and joins the user's code, so it is sliced and translated like the rest.
"""

"""What prompt engines share: a tree of segments, the shell code that finds their values, and how both are written.

The code is in the part of the Bourne family's language that all its members read alike. A shell's `segments`
folder adds the hook, and the few primitives that differ, such as regular expressions and the clock.
"""

"""The parts of the writer: each module is given the writer, and writes one kind of thing."""

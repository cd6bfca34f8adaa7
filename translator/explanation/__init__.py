"""`ptrans explain`: the pieces of a prompt, and the page of each diagnostic."""

"""Tables as people save them: one reader, and output that it reads back.

A file passes through `decoding` (bytes to text); one of `documents`, `arrays` and `delimited`
(text to cells); `layouts` and `keys` (cells to entries in order); `runs` and `numbers` (entries
to values). Each step settles a doubt by evidence in the file or by a hint, or else refuses.
`written` is a short cut through the middle steps for our own output.
"""

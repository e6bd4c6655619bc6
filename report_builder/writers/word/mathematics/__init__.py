"""Formulas as Word's own equations (OMML).

They are written from the MathML that the HTML and the PDF are set from, and not from their LaTeX, because pandoc
misreads some of that without a word: x^23 as x^{23}, an option such as [r] as text, and \\mathbf as italic.
"""

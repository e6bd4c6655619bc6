"""Work that WeasyPrint would repeat, done once. The PDF is the same to the byte without any of this.

WeasyPrint reaches these steps by too many routes for `rebound`, so they are replaced in its modules. A replacement
answers as the original does, and leaves to it any style that is not from `styles.py`, as in another program's document.
"""

"""What keeps the documents true to the code. `make spec` runs this package.

A page asks for things with HTML comments, which GitHub does not show:

    <!-- code MODULE NAME... -->   these functions or classes           up to <!-- end -->
    <!-- include PATH -->          a file of the repository             up to <!-- end -->
    <!-- working ARGS -->          a table from `dpref explain`         up to <!-- end -->
    <!-- index -->, and so tags, vectors, faults and limits             up to <!-- end -->
    <!-- file NAME -->             the next block is a file that the page's commands may read

Every `console` block is run, and what its commands print is written below them.
"""

"""The steps of the pipeline. Each module starts jobs, and ends with the tasks that they run.

A task imports its libraries itself: the process that directs the build needs none of them, and a
build with nothing to redo never loads them.
"""

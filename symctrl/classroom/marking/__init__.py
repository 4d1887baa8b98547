"""Marking, for every task from its declaration alone.

A solved problem becomes a `scheme`, and a student's table an `attempt`. `cases` lays the one over the other, and in
each region where they meet `judging` decides every key: a unique one by `comparing`, any other by the task's `claims`.
"""

"""The little of MATLAB that case files use, read as data. Nothing here runs any code."""

"""What everything needs: errors, wording, safe files, compiling and progress. It knows nothing of a station."""

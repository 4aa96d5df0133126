"""Files for other people: notebooks as reports, the client's document and the spreadsheet."""

"""Outside services that judge a text or a sender's address. Imported only once one is set up."""

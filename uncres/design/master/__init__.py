"""The exact search that grows with the cuts that matter: row generation into HiGHS."""

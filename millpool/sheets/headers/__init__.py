"""What a sheet lists, and what each of its columns holds."""

"""ST-Bridge's sections as rows of our schedules."""

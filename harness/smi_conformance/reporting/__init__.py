"""What people and tools read: the terminal, Allure, HTML, JUnit and CSV."""

"""What is drawn in each panel. Colours are Okabe and Ito's, and no two lines differ by colour alone."""

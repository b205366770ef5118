"""The one owner of each rule of price, time and eligibility."""

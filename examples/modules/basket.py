print("basket runs")
items = []

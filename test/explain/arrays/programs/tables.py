import numpy as np
import pandas as pd

pd.set_option("mode.chained_assignment", None)
df = pd.DataFrame({"a": [1, 2, 3], "b": [4, 5, 6]})
column = df["a"]
column[0] = 10
df.loc[1, "a"] = 20
df.iloc[2, 1] = 60
df.at[0, "b"] = 40
df["b"][1] = 50
df[df.a > 5]["b"] = 0
df[df.a > 5].fillna(0, inplace=True)
df.loc[df.a > 15, "b"] += 1
values = df["b"].values
values[2] = 7
copy = df.copy()
copy["kind"] = pd.Categorical(["u", "v", "u"])
copy["day"] = pd.to_datetime(["2020-01-01"] * 3)
copy["count"] = pd.array([1, None, 2], dtype="Int64")
copy.loc[1, "count"] = 5
del copy["day"]
copy.rename(columns={"a": "z"}, inplace=True)
copy.z *= 2
copy.drop(index=0, inplace=True)
copy.set_index(["kind", "b"], inplace=True)
copy.iat[0, 0] = 1
copy.sort_values("z")

# Reading `values` merges the two blocks, and gives a view of the result.
split = pd.DataFrame({"a": [1]})
split["b"] = 2
merged = split.values
merged[0, 1] = 3
source = np.zeros((1, 2))
wrapped = pd.DataFrame(source)
source[0, 0] = 5
tagged = pd.DataFrame({"tags": [[]]})
other = tagged.copy()
other.at[0, "tags"].append(1)
long = pd.DataFrame({"x": range(200_000)})
long["x"] = long["x"] * 2
long.loc[777, "x"] = -1
sparse = pd.Series(pd.arrays.SparseArray([0, 1]))
pd.set_option("mode.copy_on_write", True)
lazy = pd.DataFrame({"a": [1, 2]})
part = lazy["a"]
part[0] = 9

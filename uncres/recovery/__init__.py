"""The order of repairs after damage (Dui, Zheng and Wu, 2021; Fang, Pedroni and Zio, 2016)."""

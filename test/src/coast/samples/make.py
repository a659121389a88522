"""Writes the sample grids, with netCDF4, numpy and Pillow. The height is -(100 + 10 (lon - 20) + 100 (lat - 30))."""

import netCDF4
import numpy as np
from PIL import Image, TiffImagePlugin

lon, lat = np.arange(20, 25.0), np.arange(33, 29.0, -1)
height = -(100 + 10 * (lon - 20) + 100 * (lat[:, None] - 30))
height[0, 4] = np.nan

for name, form in ("classic", "NETCDF3_CLASSIC"), ("wide", "NETCDF3_64BIT_DATA"):
    with netCDF4.Dataset(f"{name}.nc", "w", format=form) as file:
        for axis, values in ("lon", lon), ("lat", lat):
            file.createDimension(axis, len(values))
            file.createVariable(axis, "f8", axis)[:] = values
        file.createVariable("source", "i1", ("lat", "lon"))[:] = 1
        if name == "classic":
            file.createVariable("elevation", "f4", ("lat", "lon"))[:] = height
        else:
            depth = file.createVariable("depth", "i2", ("lon", "lat"), fill_value=-1)
            depth.setncatts({"scale_factor": 0.5, "add_offset": 50.0, "positive": "down"})
            depth[:] = np.ma.array(np.nan_to_num(-height.T), mask=np.isnan(height.T))

tags = TiffImagePlugin.ImageFileDirectory_v2()
tags[33550], tags[33922], tags[42113] = (1.0, 1.0, 0.0), (0.0, 0.0, 0.0, 19.5, 33.5, 0.0), "-9999"
Image.fromarray(np.nan_to_num(height, nan=-9999).astype("f4")).save("lzw.tif", tiffinfo=tags, compression="tiff_lzw")

import numpy as np
import pandas as pd
import pytest
from osgeo import gdal, osr
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsPointXY, QgsProject
from shapely.geometry import Point

from solarsmooth.core.geometry.features import Features
from support import on_sample, run_tool


def value_at(layer, longitude, latitude, band=1):
    transform = QgsCoordinateTransform(QgsCoordinateReferenceSystem("EPSG:4326"), layer.crs(), QgsProject.instance())
    return layer.dataProvider().sample(transform.transform(QgsPointXY(longitude, latitude)), band)[0]


def place(longitude, latitude):
    return Features("site", [Point(longitude, latitude)], pd.DataFrame(index=[0]))


def test_shadows_lie_where_the_sensors_saw_them(run_algorithm, sample, tmp_path):
    values = on_sample(sample, minutes=1, softness=2)
    del values["series"]
    layer = run_algorithm("simulateclouds", **values, output_raster=tmp_path / "s.tif")["OUTPUT_RASTER"]
    result = run_tool("simulateclouds", **values)
    shown = [value_at(layer, *each) for each in result.frame.from_metres(np.array(list(result.sensors.values())))]
    assert shown == pytest.approx([line[0] for line in result.lines.values()], abs=0.01)
    assert gdal.Open(str(tmp_path / "s.tif")).GetMetadata()["origin"] == "simulated"
    layer.loadDefaultStyle()
    assert layer.renderer().type() == "singlebandpseudocolor"


def test_grib_winds_are_turned_to_true_north(run_algorithm, data, tmp_path):
    file, where = data / "profiles/nam.t00z.awp21100.tm00.grib2", (-79.5, 36.0)
    result = run_tool("weathermotion", profile=file, location=place(*where))
    dataset = gdal.Open(str(file))
    degrees = dataset.GetSpatialRef().CloneGeogCS()
    degrees.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    x, y, _ = osr.CoordinateTransformation(degrees, dataset.GetSpatialRef()).TransformPoint(*where)
    column, row = map(int, gdal.ApplyGeoTransform(gdal.InvGeoTransform(dataset.GetGeoTransform()), x, y))
    bands = map(dataset.GetRasterBand, range(1, dataset.RasterCount + 1))
    cell = pd.Series(
        {
            (b.GetMetadataItem("GRIB_SHORT_NAME"), b.GetMetadataItem("GRIB_ELEMENT")): b.ReadAsArray()[row, column]
            for b in bands
        }
    ).unstack()
    levels = cell[cell.index.str.endswith("ISBL") & (cell["HGT"] > cell.loc["0-SFC", "HGT"] + 100)]
    cloud = levels.sort_values(["RH", "HGT"], ascending=[False, True]).iloc[0]
    # On a Lambert grid tangent at 25° N, grid north is turned by sin 25° times the longitude from 95° W.
    toward = np.degrees(np.arctan2(cloud["UGRD"], cloud["VGRD"])) + np.sin(np.radians(25)) * (where[0] + 95)
    assert result.usual.speed == pytest.approx(np.hypot(cloud["UGRD"], cloud["VGRD"]))
    assert result.usual.toward == pytest.approx(toward % 360, abs=0.3)
    raster = run_algorithm("weathermotion", profile=file, output_raster=tmp_path / "a.tif")["OUTPUT_RASTER"]
    assert [value_at(raster, *where, band) for band in (1, 2)] == pytest.approx(
        [result.usual.speed, result.usual.speed / 2]
    )


def test_netcdf_ignores_levels_below_ground(tmp_path):
    file = gdal.GetDriverByName("netCDF").CreateMultiDimensional(str(tmp_path / "w.nc"))
    root, double = file.GetRootGroup(), gdal.ExtendedDataType.Create(gdal.GDT_Float64)

    def add(name, dimensions, values, unit):
        array = root.CreateMDArray(name, dimensions, double)
        array.SetUnit(unit)
        array.Write(np.ascontiguousarray(np.broadcast_to(values, [d.GetSize() for d in dimensions]), float))

    axes = {
        "time": ([0, 6], "hours since 2024-06-15 06:00:00"),
        "level": ([1000, 850, 700], "hPa"),
        "lat": ([39, 40, 41], "degrees_north"),
        "lon": ([254, 255, 256], "degrees_east"),
    }
    dimensions = [root.CreateDimension(name, None, None, len(values)) for name, (values, _) in axes.items()]
    for dimension, (name, (values, unit)) in zip(dimensions, axes.items()):
        add(name, [dimension], values, unit)
    for name, values, unit in (("r", [100, 99, 95], "%"), ("u", [1, 2, 6], "m s**-1"), ("v", [1, 2, -8], "m s**-1")):
        add(name, dimensions, np.reshape(values, (3, 1, 1)), unit)
    add("sp", [dimensions[0], *dimensions[2:]], 82_000, "Pa")
    del dimension, dimensions, add
    root = file = None
    table = run_tool("weathermotion", profile=tmp_path / "w.nc", location=place(-105, 40)).table
    assert np.allclose(table[["speed", "toward"]], [10, 143.13], atol=0.01)
    assert table["start"].dt.tz_convert("UTC").dt.hour.tolist() == [3, 9]

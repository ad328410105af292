!> Weather from formulas, by the component's field names and by those of UFS.
module example_weather
  use, intrinsic :: iso_fortran_env, only: r8 => real64
  implicit none
  private
  public :: r8, weather, ufs_weather

  real(r8), parameter :: radians = acos(-1.0_r8)/180, surface_pressure = 1.0e5_r8, top_pressure = 2.0e3_r8

contains

  !> One value. `level` counts layers or interfaces from 1 at the ground; `hour` is that of the day in UTC.
  elemental recursive real(r8) function weather(name, longitude, latitude, level, levels, hour) result(x)
    character(*), intent(in) :: name
    real(r8), intent(in) :: longitude, latitude, hour
    integer, intent(in) :: level, levels
    real(r8) :: sigma, sun, rain, land

    sigma = (interface_pressure(level) + interface_pressure(min(level + 1, levels + 1)))/(2*surface_pressure)
    sun = max(0.0_r8, cos(radians*latitude)*cos(radians*(longitude + 15*(hour - 12))))
    rain = max(0.0_r8, sin(radians*(3*longitude + 2*latitude - 4*hour)) - 0.3_r8)
    land = merge(1, 0, sin(radians*(2*longitude + 31))*cos(radians*(2*latitude + 7)) > 0.1_r8)
    select case (name)
    case ("interface_pressure"); x = interface_pressure(level)
    case ("air_pressure"); x = sigma*surface_pressure
    case ("surface_pressure"); x = surface_pressure
    case ("air_temperature"); x = max(210.0_r8, (300 - 25*sin(radians*latitude)**2)*sigma**0.19_r8) + 3*sun*sigma
    case ("specific_humidity"); x = 3.0e-6_r8 + 0.012_r8*cos(radians*latitude)**2*sigma**3
    case ("cloud_fraction"); x = merge(min(1.0_r8, 2*rain), 0.0_r8, sigma > 0.4_r8 .and. sigma < 0.9_r8)
    case ("cloud_water"); x = 5.0e-5_r8*weather("cloud_fraction", longitude, latitude, level, levels, hour)
    case ("large_scale_precipitation"); x = 2*rain/3600
    case ("convective_precipitation"); x = 3*rain*sun/3600
    case ("friction_velocity"); x = 0.25_r8 + 0.3_r8*sun*land
    case ("roughness_length"); x = 2.0e-4_r8 + 0.2_r8*land
    case ("sensible_heat_flux"); x = 5 + 200*sun*land
    case ("land_fraction"); x = land
    case ("snow_fraction"); x = merge(0.5_r8*land, 0.0_r8, abs(latitude) > 60)
    case ("J_NO2"); x = 9.0e-3_r8*sqrt(sun)*(1.4_r8 - 0.4_r8*sigma)
    case ("NO_surface_emission"); x = 2.0e-11_r8*land
    case default; error stop "the example has no weather called "//name
    end select

  contains

    pure real(r8) function interface_pressure(k)
      integer, intent(in) :: k

      interface_pressure = surface_pressure - (surface_pressure - top_pressure)*(real(k - 1, r8)/levels)**1.7_r8
    end function

  end function

  !> The same weather in the names and units of UFS, for a step of `seconds`. What chemistry does not use is 1.
  elemental real(r8) function ufs_weather(name, longitude, latitude, level, levels, hour, seconds) result(x)
    character(*), intent(in) :: name
    real(r8), intent(in) :: longitude, latitude, hour, seconds
    integer, intent(in) :: level, levels

    select case (name)
    case ("inst_pres_interface"); x = own("interface_pressure")
    case ("inst_pres_levels"); x = own("air_pressure")
    case ("inst_temp_levels"); x = own("air_temperature")
    case ("inst_temp_height2m"); x = own("air_temperature") + 1
    case ("inst_cloud_frac_levels"); x = own("cloud_fraction")
    case ("inst_rainfall_amount"); x = (own("large_scale_precipitation") + own("convective_precipitation"))*seconds/1000
    case ("inst_convective_rainfall_amount"); x = own("convective_precipitation")*seconds/1000
    case ("inst_friction_velocity"); x = own("friction_velocity")
    case ("inst_surface_roughness"); x = 100*own("roughness_length")
    case ("inst_up_sensi_heat_flx", "inst_sensi_heat_flx"); x = own("sensible_heat_flux")
    case ("inst_net_sw_flx"); x = 4*own("sensible_heat_flux")
    case ("inst_land_sea_mask"); x = merge(2.0_r8, own("land_fraction"), latitude > 70)
    case ("ice_fraction_in_atm"); x = merge(0.8_r8, 0.0_r8, latitude > 70)
    case ("surface_snow_area_fraction"); x = own("snow_fraction")
    case ("vegetation_type"); x = own("land_fraction")*merge(2, 12, abs(latitude) < 20)
    case ("canopy_moisture_storage"); x = merge(0.2_r8, 0.0_r8, latitude < 0)
    case ("inst_liq_nonconv_tendency_levels", "inst_ice_nonconv_tendency_levels")
      ! Zero in the south, as everywhere under the microphysics schemes that do not fill them.
      x = merge(own("large_scale_precipitation")/2, 0.0_r8, latitude > 0 .and. own("air_pressure") > 6.0e4_r8)
    case default; x = 1
    end select

  contains

    pure real(r8) function own(own_name)
      character(*), intent(in) :: own_name

      own = weather(own_name, longitude, latitude, level, levels, hour)
    end function

  end function

end module

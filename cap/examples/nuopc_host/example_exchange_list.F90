!> What the example exchanges with chemistry in each of its modes, and the tracers that it carries.
module example_exchange_list
  use example_weather, only: r8
  implicit none
  private
  public :: read_tracers, list_exchanges

  integer, parameter, public :: name_length = 64
  character(*), parameter, public :: packed_tracers = "inst_tracer_mass_frac"

  type, public :: tracer
    character(name_length) :: name = "", units = ""
    real(r8) :: initial = 0
  end type

  type, public :: exchange
    character(name_length) :: name
    logical :: is_export
    integer, allocatable :: extents(:)
    !> The tracer whose value or tendency this is, or 0.
    integer :: tracer = 0
  end type

contains

  !> Each line of the file has a name, a starting value and units in quotes.
  subroutine read_tracers(path, tracers)
    character(*), intent(in) :: path
    type(tracer), allocatable, intent(out) :: tracers(:)
    type(tracer) :: next
    character(256) :: line
    integer :: unit, status

    allocate (tracers(0))
    open (newunit=unit, file=path, status="old", action="read")
    do
      read (unit, "(a)", iostat=status) line
      if (status /= 0) exit
      if (line == "" .or. line(1:1) == "#") cycle
      read (line, *) next%name, next%initial, next%units
      tracers = [tracers, next]
    end do
    close (unit)
  end subroutine

  !> `diagnostics` names fields with one value a column, which the host takes besides the tendencies.
  subroutine list_exchanges(mode, levels, tracers, diagnostics, list)
    character(*), intent(in) :: mode, diagnostics
    integer, intent(in) :: levels
    type(tracer), intent(in) :: tracers(:)
    type(exchange), allocatable, intent(out) :: list(:)
    integer, parameter :: soil_layers = 4
    integer :: flat(0), n

    allocate (list(0))
    if (mode == "native") then
      call add(.true., [levels + 1], "interface_pressure")
      call add(.true., [levels], "air_pressure air_temperature specific_humidity cloud_fraction cloud_water J_NO2")
      call add(.true., flat, "surface_pressure large_scale_precipitation convective_precipitation friction_velocity")
      call add(.true., flat, "roughness_length sensible_heat_flux land_fraction snow_fraction NO_surface_emission")
      call add(.false., flat, diagnostics)
      do n = 1, size(tracers)
        call add(.true., [levels], tracers(n)%name)
        call add(.false., [levels], trim(tracers(n)%name)//"_tendency")
        list(size(list) - 1:)%tracer = n
      end do
      return
    end if

    call add(.true., [levels + 1], "inst_pres_interface inst_geop_interface")
    call add(.true., [levels], "inst_pres_levels inst_geop_levels inst_temp_levels inst_cloud_frac_levels")
    call add(.true., [levels], "inst_zonal_wind_levels inst_merid_wind_levels")
    call add(.true., flat, "inst_rainfall_amount inst_convective_rainfall_amount inst_friction_velocity")
    call add(.true., flat, "inst_zonal_wind_height10m inst_merid_wind_height10m inst_surface_roughness")
    call add(.true., flat, "inst_pbl_height surface_cell_area inst_temp_height_surface inst_land_sea_mask")
    call add(.true., flat, "ice_fraction_in_atm surface_snow_area_fraction")
    call add(.true., [soil_layers], "inst_soil_moisture_content")
    call add(.true., [levels, size(tracers)], packed_tracers)
    call add(.false., [levels, size(tracers)], packed_tracers)
    if (mode == "ufs_aerosol") then
      call add(.true., [levels], "inst_liq_nonconv_tendency_levels inst_ice_nonconv_tendency_levels")
      call add(.true., flat, "inst_up_sensi_heat_flx lake_fraction ocean_fraction inst_surface_soil_wetness")
    else
      call add(.true., flat, "inst_sensi_heat_flx inst_laten_heat_flx inst_net_sw_flx inst_temp_height2m height")
      call add(.true., flat, "inst_spec_humid_height2m inst_pres_height_surface canopy_moisture_storage soil_type")
      call add(.true., flat, "inst_aerodynamic_conductance inst_canopy_resistance leaf_area_index vegetation_type")
      call add(.true., flat, "inst_vegetation_area_frac")
      call add(.true., [soil_layers], "temperature_of_soil_layer")
      call add(.false., flat, "inst_tracer_diag_aod inst_tracer_diag_coszens inst_tracer_diag_jno2")
      call add(.false., flat, "inst_tracer_diag_jo3o1d")
    end if

  contains

    subroutine add(is_export, extents, names)
      logical, intent(in) :: is_export
      integer, intent(in) :: extents(:)
      character(*), intent(in) :: names
      character(len(names) + 1) :: rest
      type(exchange) :: next

      next%is_export = is_export
      allocate (next%extents, source=extents)
      rest = adjustl(names)
      do while (rest /= "")
        next%name = rest(:index(rest, " "))
        list = [list, next]
        rest = adjustl(rest(index(rest, " "):))
      end do
    end subroutine

  end subroutine

end module

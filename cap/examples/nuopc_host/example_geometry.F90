#include "check.h"

!> The example's globe: a regular Grid, a cubed sphere or a Mesh.
module example_geometry
  use ESMF
  use example_weather, only: r8
  implicit none
  private
  public :: make_globe

  type, public :: globe
    type(ESMF_Geom) :: geom
    logical :: is_mesh = .false.
    !> The columns of this PET [degrees], one DE after another.
    real(r8), allocatable :: longitude(:), latitude(:)
  end type

contains

  !> `size` is the rows of latitude, or the cells along a tile's edge. `des` is the DEs in all, or of each tile.
  subroutine make_globe(kind, size, des, world, rc)
    character(*), intent(in) :: kind
    integer, intent(in) :: size, des
    type(globe), intent(out) :: world
    integer, intent(out) :: rc

    select case (kind)
    case ("grid", "separable_grid"); call make_grid(size, des, kind /= "grid", world, rc)
    case ("cubed_sphere"); call make_cubed_sphere(size, des, world, rc)
    case ("mesh"); call make_mesh(size, world, rc)
    case default
      call ESMF_LogSetError(ESMF_RC_ARG_BAD, msg="Geometry is none of those in esmxRun.yaml", rcToReturn=rc)
    end select
  end subroutine

  !> Its coordinates are in single precision. If `separable`, each is stored along one axis only; ESMF 8.9 can share
  !> such a grid, but not send it to other PETs.
  subroutine make_grid(rows, des, separable, world, rc)
    integer, intent(in) :: rows, des
    logical, intent(in) :: separable
    type(globe), intent(inout) :: world
    integer, intent(out) :: rc
    type(ESMF_Grid) :: grid
    real(ESMF_KIND_R4), pointer :: line(:), plane(:, :)
    real(ESMF_KIND_R4), allocatable :: east(:), north(:)
    integer :: de, de_count, i, l(2), u(2)

    grid = ESMF_GridCreate1PeriDim(maxIndex=[2*rows, rows], regDecomp=[des, 1], indexflag=ESMF_INDEX_GLOBAL, &
                                   coordDep1=pack([1, 2], [.true., .not. separable]), &
                                   coordDep2=pack([1, 2], [.not. separable, .true.]), &
                                   coordTypeKind=ESMF_TYPEKIND_R4, rc=rc)
    CHECK
    call ESMF_GridAddCoord(grid, rc=rc)
    CHECK
    call ESMF_GridGet(grid, localDECount=de_count, rc=rc)
    CHECK
    allocate (world%longitude(0), world%latitude(0))
    do de = 0, de_count - 1
      call ESMF_GridGet(grid, ESMF_STAGGERLOC_CENTER, de, exclusiveLBound=l, exclusiveUBound=u, rc=rc)
      CHECK
      east = [((i - 0.5)*180/rows, i=l(1), u(1))]
      north = [((i - 0.5)*180/rows - 90, i=l(2), u(2))]
      call store(1, east, spread(east, 2, size(north)), world%longitude)
      CHECK
      call store(2, north, spread(north, 1, size(east)), world%latitude)
      CHECK
    end do
    world%geom = ESMF_GeomCreate(grid, rc=rc)

  contains

    subroutine store(axis, along_axis, everywhere, own)
      integer, intent(in) :: axis
      real(ESMF_KIND_R4), intent(in) :: along_axis(:), everywhere(:, :)
      real(r8), allocatable, intent(inout) :: own(:)

      own = [own, real(everywhere, r8)]
      if (separable) then
        call ESMF_GridGetCoord(grid, axis, localDE=de, farrayPtr=line, rc=rc)
        if (rc == ESMF_SUCCESS) line = along_axis
      else
        call ESMF_GridGetCoord(grid, axis, localDE=de, farrayPtr=plane, rc=rc)
        if (rc == ESMF_SUCCESS) plane = everywhere
      end if
    end subroutine

  end subroutine

  !> Its coordinates are in radians, as in UFS.
  subroutine make_cubed_sphere(edge, des, world, rc)
    integer, intent(in) :: edge, des
    type(globe), intent(inout) :: world
    integer, intent(out) :: rc
    real(r8), parameter :: degrees = 57.295779513082320876798_r8
    type(ESMF_Grid) :: grid
    real(r8), pointer :: east(:, :), north(:, :)
    integer :: de, de_count

    grid = ESMF_GridCreateCubedSphere(edge, regDecompPTile=spread([1, des], 2, 6), coordSys=ESMF_COORDSYS_SPH_RAD, &
                                      staggerLocList=[ESMF_STAGGERLOC_CENTER], rc=rc)
    CHECK
    call ESMF_GridGet(grid, localDECount=de_count, rc=rc)
    CHECK
    allocate (world%longitude(0), world%latitude(0))
    do de = 0, de_count - 1
      call ESMF_GridGetCoord(grid, 1, localDE=de, farrayPtr=east, rc=rc)
      CHECK
      call ESMF_GridGetCoord(grid, 2, localDE=de, farrayPtr=north, rc=rc)
      CHECK
      world%longitude = [world%longitude, degrees*east]
      world%latitude = [world%latitude, degrees*north]
    end do
    world%geom = ESMF_GeomCreate(grid, rc=rc)
  end subroutine

  !> Quadrilaterals between 80 degrees south and north, with the fields on the elements. Each PET has a band of rows.
  subroutine make_mesh(rows, world, rc)
    integer, intent(in) :: rows
    type(globe), intent(inout) :: world
    integer, intent(out) :: rc
    type(ESMF_VM) :: vm
    type(ESMF_Mesh) :: mesh
    integer :: pet, pets, first, last, around, i, j

    call ESMF_VMGetCurrent(vm, rc=rc)
    CHECK
    call ESMF_VMGet(vm, localPet=pet, petCount=pets, rc=rc)
    CHECK
    around = 2*rows
    first = rows*pet/pets
    last = rows*(pet + 1)/pets - 1
    world%is_mesh = .true.
    world%longitude = [((east(i + 0.5_r8), i=0, around - 1), j=first, last)]
    world%latitude = [((north(j + 0.5_r8), i=0, around - 1), j=first, last)]
    mesh = ESMF_MeshCreate(2, 2, coordSys=ESMF_COORDSYS_SPH_DEG, &
                           nodeIds=[((1 + i + around*j, i=0, around - 1), j=first, last + 1)], &
                           nodeCoords=[((east(real(i, r8)), north(real(j, r8)), i=0, around - 1), j=first, last + 1)], &
                           elementIds=[((1 + i + around*j, i=0, around - 1), j=first, last)], &
                           elementTypes=spread(ESMF_MESHELEMTYPE_QUAD, 1, size(world%latitude)), &
                           elementConn=[((node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1), &
                                          i=0, around - 1), j=first, last)], &
                           elementCoords=[(world%longitude(i), world%latitude(i), i=1, size(world%latitude))], rc=rc)
    CHECK
    world%geom = ESMF_GeomCreate(mesh, meshLoc=ESMF_MESHLOC_ELEMENT, rc=rc)

  contains

    real(r8) function east(position)
      real(r8), intent(in) :: position

      east = 360*position/around
    end function

    real(r8) function north(position)
      real(r8), intent(in) :: position

      north = 160*position/rows - 80
    end function

    integer function node(column, row)
      integer, intent(in) :: column, row

      node = 1 + mod(column, around) + around*(row - first)
    end function

  end subroutine

end module

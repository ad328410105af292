#include "check.h"

!> A small NUOPC atmosphere that carries tracers for a chemistry component. Its attributes are in esmxRun.yaml.
!>
!> Like UFS it runs in two phases: phase1 exports the weather and the tracers, and phase2 takes the chemistry's result.
!> In the two UFS modes it also has that model's field names and units, exports zeros until the first step, presets its
!> imports to 9.99e20, and stops unless every field is connected.
module example_atmosphere
  use ESMF
  use NUOPC
  use NUOPC_Model, ModelSetServices => SetServices
  use example_exchange_list
  use example_fields
  use example_geometry
  use example_weather
  implicit none
  private
  public :: SetServices, SetVM

  character(:), allocatable :: mode
  type(globe) :: world
  type(tracer), allocatable :: tracers(:)
  type(exchange), allocatable :: exchanges(:)
  type(ESMF_Field), allocatable :: fields(:)
  real(r8), allocatable :: amounts(:, :, :)  ! (column, level, tracer)
  real(r8) :: phase1_ended = 0, seconds_in_chemistry = 0
  integer :: levels, steps = 0, record_unit
  logical :: is_recording

contains

  subroutine SetServices(model, rc)
    type(ESMF_GridComp) :: model
    integer, intent(out) :: rc
    character(6), parameter :: phases(2) = ["phase1", "phase2"]
    integer :: n

    call NUOPC_CompDerive(model, ModelSetServices, rc=rc)
    CHECK
    call NUOPC_CompSpecialize(model, specLabel=label_Advertise, specRoutine=advertise, rc=rc)
    CHECK
    call NUOPC_CompSpecialize(model, specLabel=label_RealizeProvided, specRoutine=realize, rc=rc)
    CHECK
    call NUOPC_CompSpecialize(model, specLabel=label_Finalize, specRoutine=finalize, rc=rc)
    CHECK
    do n = 1, size(phases)
      call NUOPC_CompSetEntryPoint(model, ESMF_METHOD_RUN, phaseLabelList=phases(n:n), userRoutine=routine_Run, rc=rc)
      CHECK
      call NUOPC_CompSpecialize(model, label_SetRunClock, phases(n), specRoutine=span_driver_step, rc=rc)
      CHECK
      call NUOPC_CompSpecialize(model, label_CheckImport, phases(n), specRoutine=NUOPC_NoOp, rc=rc)
      CHECK
    end do
    call NUOPC_CompSpecialize(model, label_Advance, "phase1", specRoutine=export_state, rc=rc)
    CHECK
    call NUOPC_CompSpecialize(model, label_TimestampExport, "phase1", specRoutine=stamp_with_start, rc=rc)
    CHECK
    call NUOPC_CompSpecialize(model, label_Advance, "phase2", specRoutine=take_chemistry, rc=rc)
    CHECK
  end subroutine

  subroutine advertise(model, rc)
    type(ESMF_GridComp) :: model
    integer, intent(out) :: rc
    type(ESMF_State) :: state
    character(:), allocatable :: units
    integer :: n

    mode = attribute(model, "Mode", "native")
    levels = whole_attribute(model, "Levels", "10")
    call read_tracers(attribute(model, "Tracers", "tracers.txt"), tracers)
    call list_exchanges(mode, levels, tracers, attribute(model, "Diagnostics", ""), exchanges)
    do n = 1, size(exchanges)
      associate (it => exchanges(n))
        units = "tbd"
        if (it%is_export .and. it%tracer > 0) units = trim(tracers(it%tracer)%units)
        rc = ESMF_SUCCESS
        if (.not. NUOPC_FieldDictionaryHasEntry(trim(it%name))) call NUOPC_FieldDictionaryAddEntry(trim(it%name), units, rc)
        CHECK
        state = state_of(model, it)
        call NUOPC_Advertise(state, trim(it%name), SharePolicyField=attribute(model, "Sharing", "share"), rc=rc)
        CHECK
      end associate
    end do
  end subroutine

  subroutine realize(model, rc)
    type(ESMF_GridComp) :: model
    integer, intent(out) :: rc
    type(ESMF_TypeKind_Flag) :: kind
    type(ESMF_State) :: state
    integer :: n, pet
    character(16) :: path

    call make_globe(attribute(model, "Geometry", "grid"), whole_attribute(model, "Size", "12"), &
                    whole_attribute(model, "DEs", "2"), world, rc)
    CHECK
    amounts = spread(spread([tracers%initial], 1, levels), 1, size(world%latitude))
    kind = ESMF_TYPEKIND_R8
    if (attribute(model, "Precision", "double") == "single") kind = ESMF_TYPEKIND_R4
    allocate (fields(size(exchanges)))
    do n = 1, size(exchanges)
      associate (it => exchanges(n))
        state = state_of(model, it)
        if (.not. NUOPC_IsConnected(state, trim(it%name))) then
          call ESMF_LogSetError(ESMF_RC_NOT_FOUND, msg="chemistry does not connect "//trim(it%name), rcToReturn=rc)
          return
        end if
        fields(n) = make_field(world, trim(it%name), it%extents, kind, whole_attribute(model, "Halo", "0"), rc)
        CHECK
        call put_field(fields(n), filled(it, merge(0.0_r8, 9.99e20_r8, it%is_export)), rc)
        CHECK
        if (it%name == packed_tracers) call describe_tracers(fields(n), rc)
        CHECK
        call NUOPC_Realize(state, fields(n), rc=rc)
        CHECK
      end associate
    end do

    is_recording = scan(attribute(model, "Record", "false"), "Tt") == 1
    if (.not. is_recording) return
    call ESMF_GridCompGet(model, localPet=pet, rc=rc)
    write (path, "(a, i0, a)") "record.", pet, ".bin"
    open (newunit=record_unit, file=path, access="stream", status="replace")
    call record("longitude", .true., spread(world%longitude, 2, 1))
    call record("latitude", .true., spread(world%latitude, 2, 1))
  end subroutine

  subroutine describe_tracers(field, rc)
    type(ESMF_Field), intent(in) :: field
    integer, intent(out) :: rc
    type(ESMF_Array) :: array
    type(ESMF_Info) :: info

    call ESMF_FieldGet(field, array=array, rc=rc)
    CHECK
    call ESMF_InfoGetFromHost(array, info, rc=rc)
    CHECK
    call ESMF_InfoSet(info, "tracerNames", [tracers%name], rc=rc)
    CHECK
    call ESMF_InfoSet(info, "tracerUnits", [tracers%units], rc=rc)
  end subroutine

  subroutine export_state(model, rc)
    type(ESMF_GridComp) :: model
    integer, intent(out) :: rc
    type(ESMF_VM) :: vm
    real(r8), allocatable :: values(:, :)
    real(r8) :: hour, seconds
    integer :: n, k

    call read_clock(model, hour, seconds, rc)
    CHECK
    steps = steps + 1
    do n = 1, size(tracers)
      if (tracers(n)%name == "sphum") amounts(:, :, n) = on_rows("specific_humidity", levels, .false.)
      if (tracers(n)%name == "liq_wat") amounts(:, :, n) = on_rows("cloud_water", levels, .false.)
    end do
    do n = 1, size(exchanges)
      associate (it => exchanges(n))
        if (.not. it%is_export) cycle
        if (it%name == packed_tracers) then
          values = reshape(amounts, [size(amounts, 1), product(it%extents)])
        else if (it%tracer > 0) then
          values = amounts(:, :, it%tracer)
        else
          values = on_rows(trim(it%name), product(it%extents), mode /= "native")
        end if
        call put_field(fields(n), values, rc)
        CHECK
        if (is_recording) call get_field(fields(n), values, rc)
        call record(it%name, .true., values)
      end associate
    end do
    ! Or the time that a PET waits for a slower one of ours would count as the chemistry's.
    call ESMF_GridCompGet(model, vm=vm, rc=rc)
    CHECK
    call ESMF_VMBarrier(vm, rc=rc)
    CHECK
    call ESMF_VMWtime(phase1_ended, rc=rc)

  contains

    function on_rows(name, rows, as_ufs) result(table)
      character(*), intent(in) :: name
      integer, intent(in) :: rows
      logical, intent(in) :: as_ufs
      real(r8) :: table(size(world%latitude), rows)

      do k = 1, rows
        if (as_ufs) table(:, k) = ufs_weather(name, world%longitude, world%latitude, k, levels, hour, seconds)
        if (.not. as_ufs) table(:, k) = weather(name, world%longitude, world%latitude, k, levels, hour)
      end do
    end function

  end subroutine

  subroutine take_chemistry(model, rc)
    type(ESMF_GridComp) :: model
    integer, intent(out) :: rc
    real(r8), allocatable :: values(:, :)
    real(r8) :: hour, seconds, now
    integer :: n

    call ESMF_VMWtime(now, rc=rc)
    seconds_in_chemistry = seconds_in_chemistry + (now - phase1_ended)
    call read_clock(model, hour, seconds, rc)
    CHECK
    do n = 1, size(exchanges)
      associate (it => exchanges(n))
        if (it%is_export) cycle
        values = filled(it, 0.0_r8)
        call get_field(fields(n), values, rc)
        CHECK
        call record(it%name, .false., values)
        if (it%name == packed_tracers) amounts = reshape(values, shape(amounts))
        if (it%tracer == 0) cycle
        ! From the tracer as it was exported, which in single precision is not quite the one held here.
        call get_field(fields(n - 1), amounts(:, :, it%tracer), rc)
        CHECK
        amounts(:, :, it%tracer) = amounts(:, :, it%tracer) + seconds*values
        call record(tracers(it%tracer)%name, .false., amounts(:, :, it%tracer))
      end associate
    end do
  end subroutine

  subroutine finalize(model, rc)
    type(ESMF_GridComp) :: model
    integer, intent(out) :: rc
    integer :: pet

    if (is_recording) close (record_unit)
    call ESMF_GridCompGet(model, localPet=pet, rc=rc)
    if (pet == 0) print "(a, i0, a, f0.6, a)", "example: ", steps, " steps, with ", seconds_in_chemistry, " s between the phases"
  end subroutine

  !> Both phases cover the driver's step, so the clock is set back for the second.
  subroutine span_driver_step(model, rc)
    type(ESMF_GridComp) :: model
    integer, intent(out) :: rc
    type(ESMF_Clock) :: own, driver
    type(ESMF_Time) :: now
    type(ESMF_TimeInterval) :: step

    call NUOPC_ModelGet(model, modelClock=own, driverClock=driver, rc=rc)
    CHECK
    call ESMF_ClockGet(driver, currTime=now, timeStep=step, rc=rc)
    CHECK
    call ESMF_ClockSet(own, currTime=now, timeStep=step, stopTime=now + step, rc=rc)
  end subroutine

  !> Chemistry starts from these fields, so they bear the time at which the step begins.
  subroutine stamp_with_start(model, rc)
    type(ESMF_GridComp) :: model
    integer, intent(out) :: rc
    type(ESMF_Clock) :: driver
    type(ESMF_State) :: exports

    call NUOPC_ModelGet(model, driverClock=driver, exportState=exports, rc=rc)
    CHECK
    call NUOPC_SetTimestamp(exports, driver, rc=rc)
  end subroutine

  subroutine read_clock(model, hour, seconds, rc)
    type(ESMF_GridComp), intent(in) :: model
    real(r8), intent(out) :: hour, seconds
    integer, intent(out) :: rc
    type(ESMF_Clock) :: clock
    type(ESMF_Time) :: now
    type(ESMF_TimeInterval) :: step
    integer :: year, month, day

    call NUOPC_ModelGet(model, modelClock=clock, rc=rc)
    CHECK
    call ESMF_ClockGet(clock, currTime=now, timeStep=step, rc=rc)
    CHECK
    call ESMF_TimeGet(now, yy=year, mm=month, dd=day, h_r8=hour, rc=rc)
    CHECK
    call ESMF_TimeIntervalGet(step, s_r8=seconds, rc=rc)
  end subroutine

  !> A record is: name; 1 for an export and 0 for an import; step, columns and rows; and the values.
  subroutine record(name, is_export, values)
    character(*), intent(in) :: name
    logical, intent(in) :: is_export
    real(r8), intent(in) :: values(:, :)
    character(name_length) :: padded

    padded = name
    if (is_recording) write (record_unit) padded, merge(1, 0, is_export), steps, shape(values), values
  end subroutine

  function filled(it, value)
    type(exchange), intent(in) :: it
    real(r8), intent(in) :: value
    real(r8) :: filled(size(world%latitude), product(it%extents))

    filled = value
  end function

  type(ESMF_State) function state_of(model, it)
    type(ESMF_GridComp), intent(in) :: model
    type(exchange), intent(in) :: it

    if (it%is_export) call NUOPC_ModelGet(model, exportState=state_of)
    if (.not. it%is_export) call NUOPC_ModelGet(model, importState=state_of)
  end function

  function attribute(model, name, default) result(text)
    type(ESMF_GridComp), intent(in) :: model
    character(*), intent(in) :: name, default
    character(:), allocatable :: text
    character(1024) :: value
    logical :: is_present, is_set

    call NUOPC_CompAttributeGet(model, name=name, value=value, isPresent=is_present, isSet=is_set)
    text = default
    if (is_present .and. is_set) text = trim(adjustl(value))
  end function

  integer function whole_attribute(model, name, default) result(number)
    type(ESMF_GridComp), intent(in) :: model
    character(*), intent(in) :: name, default
    character(:), allocatable :: text

    text = attribute(model, name, default)
    read (text, *) number
  end function

end module

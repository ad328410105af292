    subroutine EXCHANGE(part)
      real(r8), intent(inout) :: part(:, :)
      real(KIND), pointer :: a1(:), a2(:, :), a3(:, :, :), a4(:, :, :, :)
      real(KIND), pointer :: with_halo2(:, :), with_halo3(:, :, :), with_halo4(:, :, :, :)

      select case (rank)
      case (1)
        call ESMF_FieldGet(field, localDe=de, farrayPtr=a1, rc=rc)
        if (into_field) a1 = real(part(:, 1), KIND)
        part(:, 1) = a1
      case (2)
        call ESMF_FieldGet(field, localDe=de, farrayPtr=with_halo2, rc=rc)
        a2 => with_halo2(l(1):u(1), l(2):u(2))
        if (into_field) a2 = reshape(real(part, KIND), shape(a2))
        part = reshape(a2, shape(part))
      case (3)
        call ESMF_FieldGet(field, localDe=de, farrayPtr=with_halo3, rc=rc)
        a3 => with_halo3(l(1):u(1), l(2):u(2), :)
        if (into_field) a3 = reshape(real(part, KIND), shape(a3))
        part = reshape(a3, shape(part))
      case default
        call ESMF_FieldGet(field, localDe=de, farrayPtr=with_halo4, rc=rc)
        a4 => with_halo4(l(1):u(1), l(2):u(2), :, :)
        if (into_field) a4 = reshape(real(part, KIND), shape(a4))
        part = reshape(a4, shape(part))
      end select
    end subroutine

#undef EXCHANGE
#undef KIND

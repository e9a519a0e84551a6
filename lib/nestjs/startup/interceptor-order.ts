import { mistake } from '../../issues/mistakes';
import { type Application, common } from '../nest';

/** Looks at the global interceptors once `useGlobalInterceptors` has had its turn. */
export class InterceptorOrder {
  constructor(
    private readonly application: Application,
    private readonly own: object,
  ) {}

  onModuleInit(): void {
    const interceptors: object[] = this.application.getGlobalInterceptors();
    // A response passes the later ones first.
    const inner = interceptors.slice(interceptors.indexOf(this.own) + 1);
    if (inner.some((interceptor) => interceptor instanceof common.ClassSerializerInterceptor)) {
      mistake(
        'ClassSerializerInterceptor would turn instances into plain objects before MorphInterceptor sees them, and so send writeOnly fields. Remove it, or provide it as an APP_INTERCEPTOR of the root module.',
      );
    }
  }
}
